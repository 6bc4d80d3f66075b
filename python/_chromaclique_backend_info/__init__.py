"""What networkx is told about the backend. Each `import networkx` loads this, so it stands apart from the package."""

from typing import Any

SEARCH = "Searches until it has a proof, or for ``nx.config.backends.chromaclique.time_limit`` seconds."
NOTES = {
    "find_cliques": "The cliques come in another order.",
    "max_weight_clique": "Searches until it has a proof.",
    "max_clique": SEARCH,
    "large_clique_size": SEARCH,
    "maximum_independent_set": SEARCH,
    "clique_removal": SEARCH,
    "min_weighted_vertex_cover": SEARCH,
}


def describe() -> dict[str, Any]:
    return {
        "backend_name": "chromaclique",
        "project": "chromaclique",
        "package": "chromaclique",
        "short_summary": "Heuristics and exact searches for cliques, independent sets and covers.",
        "default_config": {"time_limit": 1.0, "threads": None, "seed": 1},
        "functions": {name: {"additional_docs": note} for name, note in NOTES.items()},
    }
