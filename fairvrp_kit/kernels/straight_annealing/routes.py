"""The annealer's steps on one route, each in the form for the kind of problem whose data it is given."""

from fairvrp_kit.kernels.jit import by_kind
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.straight_annealing import plain_routes as plain
from fairvrp_kit.kernels.straight_annealing import round_routes as rounds

Data = ProblemData | rounds.RoundData

measure = by_kind(plain.measure, rounds.RoundData, rounds.measure)
best_insertion = by_kind(plain.best_insertion, rounds.RoundData, rounds.best_insertion)
shorten_route = by_kind(plain.shorten_route, rounds.RoundData, rounds.shorten_route)
recall = by_kind(plain.recall, rounds.RoundData, rounds.recall)
trade = by_kind(plain.trade, rounds.RoundData, rounds.trade)
