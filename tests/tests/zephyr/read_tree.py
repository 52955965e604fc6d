"""Reads zephyr.dts against bindings/, and prints each node's properties as JSON."""

import json

from devicetree import edtlib


def plain(value: object) -> object:
    """A node becomes its path, and a specifier its controller's path and its cells."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, edtlib.Node):
        return value.path
    if isinstance(value, edtlib.ControllerAndData):
        return [value.controller.path, *value.data.values()]
    return value


tree = edtlib.EDT("zephyr.dts", ["bindings"], werror=True)
nodes = {
    node.path: {name: plain(prop.val) for name, prop in node.props.items()}
    for node in tree.nodes
}
print(json.dumps({**nodes, "display": tree.chosen_node("zephyr,display").path}))
