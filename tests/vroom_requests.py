"""Seeded requests in VROOM's format, and a check of an answer that reads nothing but the request."""

import math
import random

FOREVER = [0, math.inf]
HOUR = 3600
OF_ANY_TOTAL = {"cost", "setup", "service", "duration", "waiting_time", "priority", "violations"}
OF_A_STEP = {"type", "arrival", "duration", "setup", "service", "waiting_time", "violations"}


def random_request(seed, jobs=7, vehicles=2):
    """One-way legs, and by the seed: time stamps, distances, loads, skills, windows, breaks and open routes."""
    draw = random.Random(seed)
    morning = 8 * HOUR + (1_773_100_800 if seed % 2 else 0)
    dimensions = seed % 3
    points = [(draw.uniform(0, 1500), draw.uniform(0, 1500)) for _ in range(jobs + 2)]
    durations = [[round(math.dist(one, other) * draw.uniform(1, 1.3)) for other in points] for one in points]

    def job(number):
        opens = morning + draw.randrange(3 * HOUR)
        windows = [[opens, opens + HOUR], [opens + 3 * HOUR, opens + 4 * HOUR]]
        return {
            "id": 100 + number,
            "location_index": draw.randrange(2, len(points)),
            "service": draw.choice([0, 301, 900]),
            "priority": draw.choice([0, 0, 5, 100]),
            "skills": [7] * (draw.random() < 0.2),
            "delivery": [draw.randrange(5) for _ in range(dimensions)],
            "pickup": [draw.randrange(3) for _ in range(dimensions)],
        } | ({"time_windows": windows[: draw.choice([1, 2])]} if draw.random() < 0.6 else {})

    def vehicle(number):
        ends = draw.choice([("start", "end"), ("start", "end"), ("start",), ("end",)])
        lunch = {"id": 9, "service": 1200, "time_windows": [[morning + 2 * HOUR, morning + 2 * HOUR + 1800]]}
        return {
            "id": number,
            "description": f"Van {number}",
            "capacity": [draw.randint(3, 5) * jobs // (2 * vehicles)] * dimensions,
            "skills": [7] * (number % 2),
            "time_window": [morning, morning + 8 * HOUR],
            "breaks": [lunch] * (draw.random() < 0.7),
            "max_tasks": draw.choice([jobs // vehicles + 1, jobs]),
        } | {f"{end}_index": draw.randrange(2) for end in ends}

    distances = {"distances": [[9 * leg + 5 * bool(leg) for leg in row] for row in durations]} if seed % 4 else {}
    return {
        "vehicles": [vehicle(number) for number in range(vehicles)],
        "jobs": [job(number) for number in range(jobs)],
        "matrices": {"car": {"durations": durations, **distances}},
    }


def check_answer(request, answer):
    summary, routes = answer["summary"], answer["routes"]
    assert (answer["code"], "error" in answer) == (0, False)
    assert set(summary) >= OF_ANY_TOTAL | {"routes", "unassigned"}
    assert (summary["routes"], summary["unassigned"]) == (len(routes), len(answer["unassigned"]))
    for key in OF_ANY_TOTAL - {"violations"}:
        assert summary[key] == sum(route[key] for route in routes)
    tasks = [step for route in routes for step in route["steps"] if step["type"] == "job"] + answer["unassigned"]
    assert sorted((task["id"], task["type"]) for task in tasks) == sorted((job["id"], "job") for job in request["jobs"])
    vehicles = {vehicle["id"]: vehicle for vehicle in request["vehicles"]}
    for route in routes:
        _check_route(request, vehicles.pop(route["vehicle"]), route)


def _check_route(request, vehicle, route):
    steps, by_id = route["steps"], {job["id"]: job for job in request["jobs"]}
    jobs = [by_id[step["id"]] for step in steps if step["type"] == "job"]
    assert set(route) >= OF_ANY_TOTAL | {"vehicle", "steps"}
    assert (steps[0]["type"], steps[-1]["type"], route.get("description")) == (
        "start",
        "end",
        vehicle.get("description"),
    )
    assert 1 <= len(jobs) <= vehicle.get("max_tasks", math.inf)
    assert all(set(job.get("skills", ())) <= set(vehicle.get("skills", ())) for job in jobs)
    _check_times(request["matrices"]["car"], vehicle, steps, by_id)
    _check_loads(vehicle, steps, jobs)
    assert route["duration"] == route["cost"] == steps[-1]["duration"]
    assert route["priority"] == sum(job.get("priority", 0) for job in jobs)
    for key in ("service", "waiting_time"):
        assert route[key] == sum(step[key] for step in steps)


def _check_times(matrices, vehicle, steps, jobs):
    clock, place = steps[0]["arrival"], vehicle.get("start_index")
    driven, driving = dict.fromkeys(matrices, 0), 0
    for step in steps:
        assert set(step) >= OF_A_STEP
        if step["type"] == "break":  # it may cut a leg
            task = vehicle["breaks"][0]
        else:
            task = jobs[step["id"]] if step["type"] == "job" else {}
            reached = task.get("location_index", vehicle.get(f"{step['type']}_index", place))
            driven = {
                key: driven[key] + (0 if place is None else legs[place][reached]) for key, legs in matrices.items()
            }
            place = reached
            assert (step["duration"], step.get("distance")) == (driven["durations"], driven.get("distances"))
        assert step["duration"] >= driving
        clock, driving = clock + step["duration"] - driving, step["duration"]
        opens = next(opens for opens, closes in task.get("time_windows", [FOREVER]) if clock <= closes)
        assert step["arrival"] == clock
        assert step["waiting_time"] == max(opens - clock, 0)
        assert step["service"] == task.get("service", 0)
        clock = max(clock, opens) + step["service"]
    opens, closes = vehicle.get("time_window", FOREVER)
    assert opens <= steps[0]["arrival"] <= clock <= closes
    assert sum(step["type"] == "break" for step in steps) == len(vehicle.get("breaks", ()))


def _check_loads(vehicle, steps, jobs):
    for dimension, capacity in enumerate(vehicle.get("capacity", ())):
        load, to_serve = sum(job["delivery"][dimension] for job in jobs), iter(jobs)
        for step in steps:
            if step["type"] == "job":
                job = next(to_serve)
                load += job["pickup"][dimension] - job["delivery"][dimension]
            assert step["load"][dimension] == load <= capacity
