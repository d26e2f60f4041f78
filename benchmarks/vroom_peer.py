"""VROOM on the least travel of real rounds. It takes the fleet as a maximum."""

from datetime import timedelta

import numpy as np
import vroom

THOROUGH = 5  # its highest level of exploration
END_OF_TIME = 10**9


def solve(tables: dict, vehicles: list[dict], seconds: int, threads: int) -> list:
    """`tables` has the problem's arrays as lists. A route may be empty, and a stop may be left out."""
    problem = vroom.Input()
    problem.set_durations_matrix("car", np.array(tables["times"], dtype=np.uint32))
    problem.set_costs_matrix("car", np.array(tables["travel"], dtype=np.uint32))
    for number, vehicle in enumerate(vehicles):
        hours = vroom.TimeWindow(vehicle["opens"], min(vehicle["closes"], END_OF_TIME))
        ends = {end: vehicle[end] for end in ("start", "end")}
        problem.add_vehicle(vroom.Vehicle(number, **ends, capacity=list(vehicle["capacities"]), time_window=hours))
    for stop, demands in list(enumerate(zip(*tables["demands"], strict=True)))[1:]:
        window = vroom.TimeWindow(tables["earliest"][stop], min(tables["latest"][stop], END_OF_TIME))
        priority, delivery = tables["priorities"][stop], vroom.Amount(list(demands))
        problem.add_job(vroom.Job(stop, stop, delivery=delivery, time_windows=[window], priority=priority))
    steps = problem.solve(THOROUGH, nb_threads=threads, timeout=timedelta(seconds=seconds)).routes
    visits = steps[steps["type"] == "job"]
    return [visits[visits["vehicle_id"] == number]["location_index"].tolist() for number in range(len(vehicles))]
