"""Sets of customers as bit masks, and the flag that stops a kernel.

Customer c is bit c - 1 of a signed 64-bit integer, so a mask holds up to 63 customers and is never negative.
A set of any width is an array of such words, of which the second starts with customer 64.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.jit import helper

WORD = 63
NO_PATH = 1 << 60  # longer than any path, and safe to add to


def _popcount(_typing: Any, _mask: Any) -> Any:
    return types.int64(types.int64), lambda _context, builder, _signature, args: builder.ctpop(args[0])


def _trailing_zeros(_typing: Any, _mask: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.int64), emit


def _leading_zeros(_typing: Any, _mask: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.ctlz(args[0], ir.Constant(ir.IntType(1), 0))

    return types.int64(types.int64), emit


def _atomic_load(_typing: Any, flag: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.load_atomic(context.make_array(flag)(context, builder, args[0]).data, "monotonic", 8)

    return types.int64(flag), emit


popcount: Callable[[int], int] = intrinsic(_popcount)
trailing_zeros: Callable[[int], int] = intrinsic(_trailing_zeros)
leading_zeros: Callable[[int], int] = intrinsic(_leading_zeros)
# An atomic read, because the compiler may move a plain one out of the loop that polls it.
is_raised: Callable[[Ints], int] = intrinsic(_atomic_load)


@helper
def bit(customer: int) -> int:
    """The mask of one customer; empty for the depot."""
    return 1 << (customer - 1) if customer else 0


@helper
def first_customer(mask: int) -> int:
    return trailing_zeros(mask) + 1


@helper
def last_customer(mask: int) -> int:
    """The highest customer in the mask, or 0 if it is empty."""
    return 64 - leading_zeros(mask)


@helper
def total(mask: int, amounts: Any) -> Any:
    """The sum of the amounts of the customers in the mask. The depot's amount must be zero."""
    result = amounts[0]
    while mask:
        result += amounts[first_customer(mask)]
        mask &= mask - 1
    return result


@helper
def scramble(key: int) -> int:
    """A non-negative hash whose low bits depend on the whole key."""
    key = (key ^ (key >> 31)) * 0x2545F4914F6CDD1D
    return (key >> 24) & 0xFFFFFFFFFF


@helper
def holds(words: Ints, customer: int) -> int:
    return customer and words[(customer - 1) // WORD] >> (customer - 1) % WORD & 1


@helper
def toggle(words: Ints, customer: int) -> None:
    """Add or remove the customer. The depot changes nothing."""
    if customer:
        words[(customer - 1) // WORD] ^= 1 << (customer - 1) % WORD


@helper
def list_members(words: Ints, members: Ints) -> int:
    """Write the set's customers, and return how many they are."""
    size = 0
    for word in range(len(words)):
        mask = words[word]
        while mask:
            members[size] = WORD * word + first_customer(mask)
            size, mask = size + 1, mask & (mask - 1)
    return size


@helper
def same_set(words: Ints, others: Ints) -> bool:
    difference = 0
    for word in range(len(words)):
        difference |= words[word] ^ others[word]
    return difference == 0


@helper
def hash_set(words: Ints) -> int:
    key = 0
    for word in range(len(words)):
        key = scramble(key ^ words[word])
    return key
