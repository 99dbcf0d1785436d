"""Where the nodes of a parse tree go. Each subtree gets a strip of its own, so nothing overlaps."""

from collections import Counter
from dataclasses import dataclass, field

from grader.exercises.exhibits import Glyph, TreeExhibit, TreeNode
from grader.web.drawing.symbols import label_width

MOST_NODES, MOST_LEVELS = 300, 40
_LEVEL_HEIGHT, _GAP, _MARGIN = 46, 22, 16


@dataclass
class PlacedNode:
    symbol: Glyph | None
    y: int
    x: float = 0
    strip_left: float = 0
    strip_width: float = 0
    children: list["PlacedNode"] = field(default_factory=list, repr=False)
    cut: bool = False


@dataclass(frozen=True)
class TreeDrawing:
    width: float
    height: int
    nodes: list[PlacedNode]
    description: str
    left_out: int


def draw_tree(tree: TreeExhibit) -> TreeDrawing:
    """Lay out a parse tree. A huge one is cut off below the last level that fits."""
    nodes = _link(tree.nodes, _levels_that_fit(tree.nodes))
    _place(nodes)
    return TreeDrawing(
        width=nodes[0].strip_width,
        height=max(node.y + _MARGIN * (2 if node.cut else 1) for node in nodes),
        nodes=nodes,
        description=_describe(nodes),
        left_out=len(tree.nodes) - len(nodes),
    )


def nodes_drawn(tree: TreeExhibit) -> list[TreeNode]:
    levels = _levels_that_fit(tree.nodes)
    return [node for node in tree.nodes if node.depth < levels]


def _levels_that_fit(nodes: list[TreeNode]) -> int:
    sizes = Counter(node.depth for node in nodes)
    total = 0
    for depth in range(MOST_LEVELS):
        total += sizes[depth]
        if total > MOST_NODES:
            return depth
    return MOST_LEVELS


def _link(preorder: list[TreeNode], levels: int) -> list[PlacedNode]:
    nodes: list[PlacedNode] = []
    ancestors: list[PlacedNode] = []
    for node in preorder:
        if node.depth >= levels:
            ancestors[-1].cut = True
            continue
        placed = PlacedNode(node.symbol, y=_MARGIN + node.depth * _LEVEL_HEIGHT)
        del ancestors[node.depth :]
        if ancestors:
            ancestors[-1].children.append(placed)
        ancestors.append(placed)
        nodes.append(placed)
    return nodes


def _place(preorder: list[PlacedNode]) -> None:
    for node in reversed(preorder):
        node.strip_width = max(label_width(node.symbol) + _GAP, _children_width(node))
    for node in preorder:
        left = node.strip_left + (node.strip_width - _children_width(node)) / 2
        for child in node.children:
            child.strip_left = left
            left += child.strip_width
    for node in reversed(preorder):
        half = (label_width(node.symbol) + _GAP) / 2
        leftmost, rightmost = node.strip_left + half, node.strip_left + node.strip_width - half
        above_children = (node.children[0].x + node.children[-1].x) / 2 if node.children else leftmost
        node.x = round(min(max(above_children, leftmost), rightmost), 1)


def _children_width(node: PlacedNode) -> float:
    return sum(child.strip_width for child in node.children)


def _describe(preorder: list[PlacedNode]) -> str:
    def name(node: PlacedNode) -> str:
        return node.symbol.name if node.symbol else "ε"

    rules = [f"{name(node)} → {' '.join(map(name, node.children))}" for node in preorder if node.children]
    if not rules:
        return f"A parse tree with the root {name(preorder[0])}."
    return f"A parse tree. Its rules, in leftmost order: {'; '.join(rules)}."
