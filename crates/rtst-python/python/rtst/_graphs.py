"""A NetworkX graph as a table with an edge in each row."""

from typing import Any

from ._errors import InputError
from ._tables import Column, Table, cells


def table(graph: Any, keywords: dict[str, Any]) -> Table:
    """The edges' ends, and a column for each attribute. `keywords` learn if they go both ways."""
    if len({str(node).strip() for node in graph}) < len(graph):
        raise InputError("graph: two nodes are written alike, such as 1 and '1': rename one")
    edges = list(graph.edges(data=True))
    if not edges:
        raise InputError("graph: it has no edges")
    if "from_" in keywords and not graph.is_directed():
        keywords.setdefault("two_way", True)
    # A table knows only the nodes of its rows. A loop brings in a needed node that has no edge,
    # so that the problem is found to have no solution.
    needed = graph if keywords.get("tree") else [keywords.get("from_"), keywords.get("to")]
    lone = [node for node in needed if node in graph and not graph.degree(node)]
    edges += [(node, node, {**edges[0][2], "name": None}) for node in lone]

    own = {"from": [edge[0] for edge in edges], "to": [edge[1] for edge in edges]}
    columns: list[Column] = [[str(node) for node in ends] for ends in own.values()]
    for key in dict.fromkeys(key for edge in edges for key in edge[2]):
        if str(key) not in own:
            own[str(key)] = [edge[2].get(key) for edge in edges]
            columns.append(cells(own[str(key)]))
    return Table("graph", list(own), columns, len(edges), own)
