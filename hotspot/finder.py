"""Finds the welds and hot spots of a mesh, and applies the engineer's choices."""

from collections import Counter
from dataclasses import replace

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.added import added_edges, edge_graph
from weldtoe.hotspot.choices import Choices
from weldtoe.hotspot.names import place_names, weld_centres
from weldtoe.hotspot.shells.edges import edge_keys
from weldtoe.hotspot.shells.toes import find_shell_hot_spots
from weldtoe.hotspot.spots import HotSpots


def find_hot_spots(mesh: Mesh, choices: Choices) -> HotSpots:
    """All hot spots on shells and solids, in order of weld, toe and station."""
    graph = edge_graph(mesh) if choices.added else None
    added = [added_edges(mesh, graph, addition) for addition in choices.added]
    all_added = np.vstack([np.empty((0, 2), dtype=np.int64), *added])
    spots = HotSpots.none()
    if mesh.is_shell.any():
        spots = find_shell_hot_spots(mesh, all_added, choices)
    if not mesh.is_shell.all():
        from weldtoe.hotspot.solids.toes import find_solid_hot_spots

        spots = spots.followed_by(find_solid_hot_spots(mesh, all_added if added else None))
    if not len(spots) and not added:
        return spots

    centres = weld_centres(mesh, spots)
    spots = _renamed(mesh, spots, place_names(centres, spots.welds.length), added, choices)
    is_kept = np.ones(len(spots), dtype=bool)
    for selection in choices.excluded:
        is_kept &= ~selection.require(mesh, spots, "this exclusion")
    is_kept[spots.twin_of[~is_kept]] = False
    is_kept = is_kept[spots.twin_of]
    if not is_kept.all():
        count = np.count_nonzero(~is_kept & (spots.twin_of == np.arange(len(spots))))
        spots = replace(spots, notes=(*spots.notes, f"The study excludes {count:,} hot spots."))
    order = _in_order(spots, centres)
    return spots.take(order[is_kept[order]])


def _renamed(
    mesh: Mesh, spots: HotSpots, by_place: np.ndarray, added: list[np.ndarray], choices: Choices
) -> HotSpots:
    """A name given to several welds is followed by the place of each."""
    spots = replace(spots, welds=replace(spots.welds, names=by_place.astype(str)))
    requests = []
    for addition, edges in zip(choices.added, added, strict=True):
        found, wanted = (edge_keys(e[:, 0], e[:, 1], len(mesh.points)) for e in (spots.edge, edges))
        if not (chosen := np.isin(found, wanted)).any():
            remedy = "It must run along element edges, with plate on both sides"
            raise InputError("this line makes no weld", None, addition.place, remedy)
        if addition.name:
            requests.append((addition.name, chosen))
    requests += [(name, s.require(mesh, spots, f"the name '{name}'")) for name, s in choices.named]
    names = by_place.copy()
    for name, chosen in requests:
        welds = np.unique(spots.weld[chosen])
        names[welds] = name if len(welds) == 1 else [name + place[1:] for place in by_place[welds]]
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(
            f"{uses} welds are named '{name}'", None, "welds", "Give each its own name"
        )
    return replace(spots, welds=replace(spots.welds, names=names.astype(str)))


def _in_order(spots: HotSpots, centres: np.ndarray) -> np.ndarray:
    """An order that depends on the geometry alone."""
    weld_rank = np.argsort(np.lexsort((spots.welds.length, *centres.T[::-1])))
    by_station = np.argsort(spots.station, kind="stable")
    toes, first = np.unique(spots.toe[by_station], return_index=True)
    head = spots.twin_of[by_station[first]]
    frames = np.hstack([spots.position[head], spots.direction[head], spots.normal[head]]).round(2)
    toe_rank = np.zeros(toes.max() + 1, dtype=np.int64)
    ranked = np.lexsort((*frames.T[::-1], spots.kind[head], weld_rank[spots.weld[head]]))
    toe_rank[toes[ranked]] = np.arange(len(toes))
    is_second = spots.twin_of != np.arange(len(spots))
    return by_station[np.argsort((2 * toe_rank[spots.toe] + is_second)[by_station], kind="stable")]
