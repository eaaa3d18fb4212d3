"""The methods again, by brute force and from their definitions, to check the program against."""
import numpy as np
from scipy.sparse.csgraph import floyd_warshall
from scipy.special import expit


def volumes(segments, placements, k, position_error=10):
    """(neighbours, distance, volume) of each accident, from a full distance matrix.

    `segments` are distinct pairs of points; a placement is (segment, share of the way along it).
    """
    names, stretches, nodes = {}, [], [None] * len(placements)
    for index, (start, end) in enumerate(segments):
        here = sorted({0.0, 1.0} | {share for segment, share in placements if segment == index})
        ids = {share: names.setdefault({0: start, 1: end}.get(share, (index, share, "inner")),
                                       len(names)) for share in here}
        length = np.hypot(*np.subtract(end, start))
        stretches += [(ids[a], ids[b], (b - a) * length) for a, b in zip(here, here[1:])]
        for accident, (segment, share) in enumerate(placements):
            if segment == index:
                nodes[accident] = ids[share]
    first, second, lengths = map(np.array, zip(*stretches))
    matrix = np.zeros((len(names), len(names)))
    matrix[first, second] = lengths
    distances = floyd_warshall(matrix, directed=False)

    def road_within(node, radius):
        return np.minimum(lengths, np.maximum(radius - distances[node, first], 0)
                          + np.maximum(radius - distances[node, second], 0)).sum()

    results = []
    for accident, node in enumerate(nodes):
        others = np.sort(np.delete(distances[node, nodes], accident))
        others = others[np.isfinite(others)]
        if len(others) < k:
            results.append((len(others), others[-1] if len(others) else None,
                            road_within(node, 1e12)))
        elif others[k - 1] < 0.01:
            sharing = (others < 0.01).sum() + 1
            results.append((k, others[k - 1], k / sharing * road_within(node, position_error)))
        else:
            results.append((k, others[k - 1], road_within(node, others[k - 1])))
    return results


def mixture(neighbours, sizes):
    """Plain EM from the published start: (share, feature rate, clutter rate, scores).

    None when a component vanishes, so that its rate is 0 / 0.
    """
    weights = (sizes <= sizes.min() + np.ptp(sizes) / 3).astype(float)
    share = 0.5
    for _ in range(200000):
        if min(neighbours @ weights, neighbours @ (1 - weights)) < 1e-9:
            return None
        high = neighbours @ weights / (sizes @ weights)
        low = neighbours @ (1 - weights) / (sizes @ (1 - weights))
        if high < low:
            high, low, share, weights = low, high, 1 - share, 1 - weights
        evidence = neighbours * np.log(high / low) - (high - low) * sizes
        previous, weights = weights, expit(evidence + np.log(share / (1 - share)))
        share = weights.mean()
        if np.abs(weights - previous).max() < 1e-12:
            return share, high, low, expit(evidence)
    raise AssertionError("the oracle's EM did not converge")


def changepoint(entropies):
    """The least-squares changepoint, by trying a fine grid."""
    ks = np.arange(1, len(entropies) + 1)
    grid = np.arange(2, len(entropies) + 1e-9, 0.002)
    x = np.minimum(ks - grid[:, None], 0)
    x -= x.mean(axis=1, keepdims=True)
    return grid[np.argmax((x @ entropies) ** 2 / (x * x).sum(axis=1))]


def intensity(segments, accidents, targets, sigma, diggle):
    """Accidents per km, by the midpoint rule on steps of at most sigma / 40."""
    nodes, weights = [], []
    for start, end in np.asarray(segments, dtype=float):
        length = np.hypot(*(end - start))
        count = int(np.ceil(length / sigma * 40)) + 8
        nodes.append(start + (end - start) * ((np.arange(count) + 0.5) / count)[:, None])
        weights.append(np.full(count, length / count))
    nodes, weights = np.vstack(nodes), np.concatenate(weights)

    def smooth(points, masses, places):
        return np.array([np.exp(-((points - place) ** 2).sum(axis=1) / (2 * sigma**2)) @ masses
                         for place in places])

    if diggle:
        return 1000 * smooth(accidents, 1 / smooth(nodes, weights, accidents), targets)
    return (1000 * smooth(accidents, np.ones(len(accidents)), targets)
            / smooth(nodes, weights, targets))
