"""Seeded requests in VROOM's format, and a check of an answer that reads nothing but the request."""

import math
import random

FOREVER = [0, math.inf]
HOUR = 3600
TOTALS = {"cost", "setup", "service", "duration", "waiting_time", "priority"}
OF_A_STEP = {"type", "arrival", "duration", "setup", "service", "waiting_time", "violations"}
PLACES = 8


def random_request(seed):
    """Five to ten tasks on one-way legs. Every key is in some of the requests."""
    draw = random.Random(seed)
    morning = 8 * HOUR + (1_773_100_800 if seed % 2 else 0)
    dimensions, has_distances = seed % 3, seed % 4 > 0
    points = [(draw.uniform(0, 2000), draw.uniform(0, 2000)) for _ in range(PLACES)]

    def some(share, **keys):
        return {key: value for key, value in keys.items() if draw.random() < share}

    def amounts(least, most):
        return [draw.randint(least, most) for _ in range(dimensions)]

    def windows(first, last, length):
        opens = morning + draw.randrange(first * HOUR, last * HOUR)
        return [[opens, opens + length], [opens + 2 * HOUR, opens + 2 * HOUR + length]][: draw.choice([1, 2])]

    def visit(number):
        times = {key: draw.choice([0, 301, 900]) for key in ("service", "setup")}
        by_type = some(0.3, service_per_type={"lorry": 1200}, setup_per_type={"van": 60, "lorry": 0})
        hours = some(0.5, time_windows=windows(0, 3, HOUR))
        return {"id": number, "location_index": draw.randrange(1, PLACES), **times, **by_type, **hours}

    def needs():
        return {"priority": draw.choice([0, 1, 5, 100]), **some(0.2, skills=[7], reference="of the caller's")}

    def rest(number):
        limits = some(0.8, time_windows=windows(2 * number, 2 * number + 2, 1800)) | some(0.3, max_load=amounts(2, 6))
        return {"id": number, "service": draw.choice([0, 600, 1200]), **limits}

    def vehicle(number):
        ends = draw.choice([("start", "end"), ("start", "end"), ("start",), ("end",)])
        costs = {"fixed": 50, "per_hour": 7200, "per_task_hour": 3600} | some(has_distances, per_km=3)
        return {
            "id": number,
            "description": f"Van {number}",
            "capacity": amounts(4, 10),
            "skills": [7] * (number % 2),
            "breaks": [rest(each) for each in range(draw.randrange(3))],
            **{f"{end}_index": draw.randrange(2) for end in ends},
            **some(0.9, time_window=[morning, morning + draw.randint(4, 8) * HOUR]),
            **some(0.4, type=draw.choice(["van", "lorry"]), profile="bike", speed_factor=draw.choice([0.5, 2])),
            **some(0.25, max_tasks=draw.randint(2, 4), max_travel_time=draw.randint(3000, 6000), costs=costs),
            **some(0.25 * has_distances, max_distance=draw.randint(25_000, 50_000)),
        }

    def matrices():
        """Even, so that every speed gives whole seconds."""
        legs = [[2 * round(math.dist(one, other) * draw.uniform(0.5, 0.6)) for other in points] for one in points]
        return {"durations": legs} | some(has_distances, distances=[[9 * leg for leg in row] for row in legs])

    pairs = draw.randrange(3)
    return {
        "vehicles": [vehicle(number) for number in range(draw.randint(2, 3))],
        "jobs": [
            visit(number) | needs() | {"delivery": amounts(0, 4), "pickup": amounts(0, 2)}
            for number in range(draw.randint(5, 10) - 2 * pairs)
        ],
        "shipments": [
            {"pickup": visit(number), "delivery": visit(number), "amount": amounts(0, 4), **needs()}
            for number in range(pairs)
        ],
        "matrices": {"car": matrices(), "bike": matrices()},
    }


def check_answer(request, answer):
    summary, routes, tasks = answer["summary"], answer["routes"], _tasks(request)
    assert (answer["code"], "error" in answer, summary["violations"]) == (0, False, [])
    assert (summary["routes"], summary["unassigned"]) == (len(routes), len(answer["unassigned"]))
    for key in TOTALS:
        assert summary[key] == sum(route[key] for route in routes)
    served = [task for route in routes for task in _served(route)]
    assert sorted(served + [(task["type"], task["id"]) for task in answer["unassigned"]]) == sorted(tasks)
    vehicles = {vehicle["id"]: vehicle for vehicle in request["vehicles"]}
    for route in routes:
        _check_route(request, vehicles.pop(route["vehicle"]), route, tasks)


def _tasks(request):
    """By type and id, with what each takes from the start, and what it adds to the load."""
    tasks = {}
    for job in request["jobs"]:
        brought = job.get("delivery", [])
        change = [up - down for up, down in zip(job.get("pickup", [0] * len(brought)), brought, strict=True)]
        tasks["job", job["id"]] = job | {"brought": brought, "change": change}
    for shipment in request.get("shipments", ()):
        pair = [(end, shipment[end]["id"]) for end in ("pickup", "delivery")]
        for (end, number), sign in zip(pair, (1, -1), strict=True):
            change = [sign * amount for amount in shipment["amount"]]
            tasks[end, number] = (
                shipment | shipment[end] | {"brought": [0] * len(change), "change": change, "pair": pair}
            )
    return tasks


def _served(route):
    return [(step["type"], step["id"]) for step in route["steps"] if step["type"] in ("job", "pickup", "delivery")]


def _check_route(request, vehicle, route, tasks):
    steps, served = route["steps"], _served(route)
    own = [tasks[task] for task in served]
    assert (steps[0]["type"], steps[-1]["type"]) == ("start", "end")
    assert route.get("description") == vehicle.get("description")
    assert 1 <= len(own) <= vehicle.get("max_tasks", math.inf)
    for task in own:
        assert set(task.get("skills", ())) <= set(vehicle.get("skills", ()))
        assert [each for each in served if each in task.get("pair", ())] == task.get("pair", [])
    breaks = sorted(vehicle.get("breaks", ()), key=lambda rest: rest.get("time_windows", [FOREVER])[0])
    assert [step["id"] for step in steps if step["type"] == "break"] == [rest["id"] for rest in breaks]
    by_step = tasks | {("break", rest["id"]): rest for rest in breaks}
    asked = [by_step.get((step["type"], step.get("id")), {}) for step in steps]
    _check_times(request["matrices"][vehicle.get("profile", "car")], vehicle, steps, asked)
    _check_loads(vehicle, steps, asked)
    assert route["duration"] == steps[-1]["duration"] <= vehicle.get("max_travel_time", math.inf)
    assert route.get("distance", 0) == steps[-1].get("distance", 0) <= vehicle.get("max_distance", math.inf)
    assert route["priority"] == sum(task.get("priority", 0) for task in own)
    for key in ("setup", "service", "waiting_time"):
        assert route[key] == sum(step[key] for step in steps)
    costs = {"fixed": 0, "per_hour": HOUR, "per_task_hour": 0, "per_km": 0} | vehicle.get("costs", {})
    work = route["setup"] + route["service"]
    hourly = (costs["per_hour"] * route["duration"] + costs["per_task_hour"] * work) / HOUR
    assert abs(route["cost"] - costs["fixed"] - hourly - costs["per_km"] * route.get("distance", 0) / 1000) <= 1


def _check_times(matrices, vehicle, steps, asked):
    clock, place = steps[0]["arrival"], vehicle.get("start_index")
    driven, driving = dict.fromkeys(matrices, 0), 0
    for step, task in zip(steps, asked, strict=True):
        assert set(step) >= OF_A_STEP
        setup, service = (
            task.get(f"{key}_per_type", {}).get(vehicle.get("type"), task.get(key, 0)) for key in ("setup", "service")
        )
        if step["type"] != "break":  # which may cut a leg
            reached = task.get("location_index", vehicle.get(f"{step['type']}_index", place))
            for key, legs in matrices.items():
                driven[key] += 0 if place is None else legs[place][reached]
            setup, place = setup * (reached != place), reached
            assert step["duration"] == driven["durations"] / vehicle.get("speed_factor", 1)
            assert step.get("distance") == driven.get("distances")
        assert step["duration"] >= driving
        clock, driving = clock + step["duration"] - driving, step["duration"]
        opens = next(opens for opens, closes in task.get("time_windows", [FOREVER]) if clock <= closes)
        assert (step["arrival"], step["waiting_time"]) == (clock, max(opens - clock, 0))
        assert (step["setup"], step["service"]) == (setup, service)
        clock = max(clock, opens) + setup + service
    opens, closes = vehicle.get("time_window", FOREVER)
    assert opens <= steps[0]["arrival"] <= clock <= closes


def _check_loads(vehicle, steps, asked):
    for dimension, capacity in enumerate(vehicle.get("capacity", ())):
        load = sum(task["brought"][dimension] for task in asked if "brought" in task)
        for step, task in zip(steps, asked, strict=True):
            load += task["change"][dimension] if "change" in task else 0
            assert step["load"][dimension] == load <= capacity
            assert "max_load" not in task or load <= task["max_load"][dimension]
