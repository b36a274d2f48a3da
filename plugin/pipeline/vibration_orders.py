"""Engine orders: the maker's table, and the cases that give each order's response."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pydantic import ValidationError
from scipy import sparse

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import read_table
from weldtoe.study.vibration import OrderSection, VibrationSection

SPEED = "rpm"
_SAME = 1e-4
"""Speeds that differ by less than this share are one: solvers print few digits of a frequency."""
_FREQUENCY_TOLERANCE = 0.01
_KEPT_OUTSIDE = 5
_COVER_THE_SAME = "Let the cases of all orders, and the table of loads, cover the same speeds"

Sweeps = dict[tuple[float, ...], dict[float, int]]
"""By the values of the variables other than the speed, and then by speed: the case's number."""


@dataclass(frozen=True, eq=False)
class Excitation:
    """One engine order.

    Attributes:
        load: its table, or None where the study names no order.
        sweeps: the cases that give its response.
    """

    load: OrderSection | None
    sweeps: Sweeps

    def weights(
        self, points: list[tuple[tuple[float, ...], float]], cases: int
    ) -> sparse.csr_array:
        """(runs, cases) complex factors that give its stresses at (other variables, speed)."""
        weights = sparse.lil_array((len(points), cases), dtype=complex)
        for run, (others, speed) in enumerate(points):
            speeds, numbers = zip(*sorted(self.sweeps[others].items()), strict=True)
            place = round(float(np.interp(speed, speeds, range(len(speeds)))), 3)
            load, below = self._load_at(speed), int(place)
            weights[run, numbers[below]] = load * (1 - place + below)
            if place > below:
                weights[run, numbers[below + 1]] = load * (place - below)
        return sparse.csr_array(weights)

    def _load_at(self, speed: float) -> complex:
        if self.load is None:
            return 1
        phases = np.unwrap(np.radians(self.load.phases_deg or (0,)))
        moment, phase = (
            np.interp(speed, self.load.rpm, values) if len(values) > 1 else values[0]
            for values in (self.load.moments, phases)
        )
        return moment * np.exp(1j * phase)


def read_orders(path: Path) -> tuple[OrderSection, ...]:
    """The maker's table: a row for each order and speed."""
    table = read_table(path)
    order, speed = table.numbers("order"), table.numbers(SPEED, "speed", "engine speed")
    moment = table.numbers("moment", "force", "load", "amplitude")
    phase = np.full(len(table), np.nan)
    if table.has("phase", "phase angle"):
        phase = table.numbers("phase", "phase angle", quantity="angle", allow_blanks=True)
    orders = []
    for value in np.unique(order):
        rows = np.flatnonzero(order == value)
        rows = rows[np.argsort(speed[rows], kind="stable")]
        if len(twice := rows[1:][np.diff(speed[rows]) == 0]):
            cause = f"is listed twice at {speed[twice[0]]:g} rpm"
            raise table.error(twice[0], "order", cause, "Keep one row")
        known = ~np.isnan(phase[rows])
        if known.any() and not known.all():
            remedy = "Give an order's phase at all its speeds, or at none"
            raise table.error(rows[~known][0], "order", "has no phase here", remedy)
        try:
            columns = {
                "rpm": speed[rows],
                "moments": moment[rows],
                "phases_deg": phase[rows[known]],
            }
            lists = {key: column.tolist() for key, column in columns.items()}
            orders.append(OrderSection.model_validate({"order": float(value), **lists}))
        except ValidationError as error:
            fault = error.errors()[0]
            key, *index = fault["loc"] or ("phase",)
            row = rows[int(index[0])] if index else rows[0]
            remedy = fault["msg"].removeprefix("Value error, ")
            raise InputError(f"bad {key}", path, f"line {table.lines[row]}", remedy) from None
    return tuple(orders)


def find_excitations(
    section: VibrationSection, runs: Mapping[str, Mapping[str, float]]
) -> list[Excitation]:
    """Each order with its cases. A case that gives a frequency and no order serves them all."""
    listed = read_orders(section.orders_file) if section.orders_file else section.orders
    named = {name: _order_of(name, at) for name, at in runs.items()}
    loads = {load.order: load for load in listed} or {
        order: OrderSection(order=order) for order in sorted(set(filter(None, named.values())))
    }
    has_speed = SPEED in section.variables
    if not has_speed and any(load.rpm for load in listed):
        remedy = f"Call the engine's speed `{SPEED}`"
        raise InputError("no variable is the orders' speed", None, "vibration.variables", remedy)
    sweeps: dict[float | None, Sweeps] = {order: defaultdict(dict) for order in loads or [None]}
    names = list(runs)
    for number, (name, at) in enumerate(runs.items()):
        others = tuple(at[key] for key in section.variables if key != SPEED)
        by_frequency = has_speed and SPEED not in at
        for order in _orders_served(name, named[name], by_frequency, list(sweeps)):
            speed = at.get(SPEED, 0) if has_speed else 0
            if by_frequency and order:
                speed = 60 * at["frequency"] / order
            first = sweeps[order][others].setdefault(speed, number)
            if first != number:
                cause = f"cases '{names[first]}' and '{name}' are the same run"
                remedy = "Remove one, or tell them apart by a variable or by `order` in `at`"
                raise InputError(cause, None, "vibration", remedy)
    for order, found in sweeps.items():
        if not found:
            remedy = "Add its runs, or take it out of the orders"
            raise InputError(f"order {order:g} has no case", None, "vibration.orders", remedy)
    return [Excitation(loads[order] if order else None, dict(sweeps[order])) for order in sweeps]


def _order_of(name: str, at: Mapping[str, float]) -> float | None:
    place = f"case '{name}'"
    for key in "order", "frequency":
        if at.get(key, 1) <= 0:
            raise InputError(f"its {key} is {at[key]:g}", None, place, "Give a positive number")
    if "frequency" not in at or at.get(SPEED, 0) <= 0:
        return at.get("order")
    implied = 60 * at["frequency"] / at[SPEED]
    order = at.get("order", round(2 * implied) / 2)
    if abs(implied - order) <= _FREQUENCY_TOLERANCE * order:
        return order
    if "order" not in at:
        return float(f"{implied:.3g}")
    cause = f"{at['frequency']:g} Hz is not order {order:g} at {at[SPEED]:g} rpm"
    raise InputError(cause, None, place, "The frequency is rpm × order / 60")


def _orders_served(
    name: str, own: float | None, by_frequency: bool, orders: list[float | None]
) -> list[float | None]:
    place = f"case '{name}'"
    if own and own not in orders:
        remedy = "List it among the orders of [vibration], or remove the case"
        raise InputError(f"order {own:g} has no load", None, place, remedy)
    if own:
        return [own]
    if by_frequency and orders == [None]:
        remedy = "Give [vibration] `orders`, such as `orders = [{ order = 6 }]`"
        raise InputError("a frequency gives no speed without an order", None, place, remedy)
    if len(orders) > 1 and not by_frequency:
        remedy = "Add `order` to its `at`, or give `frequency` in Hz in place of `rpm`"
        raise InputError("it is not said which order it is", None, place, remedy)
    return orders


def common_points(
    excitations: list[Excitation], wanted: tuple[float, float]
) -> list[tuple[tuple[float, ...], float]]:
    """(other variables, speed) wherever one order has a case and every order is known.

    Of speeds outside `wanted`, only the nearest few are kept: a sweep may cover many orders.
    """
    points = []
    for others in sorted({others for each in excitations for others in each.sweeps}):
        sweeps = [sorted(each.sweeps.get(others, ())) for each in excitations]
        tables = [each.load.rpm for each in excitations if each.load and len(each.load.rpm) > 1]
        lowest = max(min(known, default=np.inf) for known in (*sweeps, *tables)) * (1 - _SAME)
        highest = min(max(known, default=-np.inf) for known in (*sweeps, *tables)) * (1 + _SAME)
        speeds = np.unique(np.concatenate(sweeps))
        speeds = speeds[(speeds >= lowest) & (speeds <= highest)]
        if not len(speeds):
            raise InputError(_no_common_speed(others), None, "vibration", _COVER_THE_SAME)
        speeds = speeds[np.r_[True, np.diff(speeds) > _SAME * speeds[1:]]]
        first, last = np.searchsorted(speeds, wanted)
        kept = speeds[max(first - _KEPT_OUTSIDE, 0) : last + _KEPT_OUTSIDE]
        points += [(others, float(speed)) for speed in kept]
    return points


def _no_common_speed(others: tuple[float, ...]) -> str:
    where = f" at {', '.join(f'{value:g}' for value in others)}" if others else ""
    return f"there is no speed{where} at which every order has both a response and a load"
