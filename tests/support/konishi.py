"""The frames of Konishi, Shiraishi, Taniguchi and Furuta (1975): span 150, storeys of 100."""

import limitframe as lf


def konishi_frame(from_top, beta, wind=0.5):
    """`from_top` lists each storey's Mp from the roof down."""
    storeys = len(from_top)
    return lf.multi_storey([100] * storeys, [150], mp=from_top[::-1], point=beta * wind, wind=wind)


def konishi_sizes(design):
    """X1, X2, ...: each storey's beam, then its columns, from the roof down."""
    return [section.mp for section in design.sections.values()][::-1]


# By capacities from the roof down and beta: the factor of the top 1, 2 and 3 storeys as a whole,
# and each step of the storey-wise pass. From tables 1 to 3, to the digits that are known.
ANALYSES = {
    ((40, 40, 40), 0.2): ((3.2, 1.6, 0.96), (3.2, 1.2, 0.8)),
    ((40, 40, 40), 2): ((1.92, 1.3333, 0.96), (1.92, 1.2, 0.8)),
    ((40, 40, 40), 5): ((0.8533, 0.7619, 0.6493), (0.853, 0.759, 0.649)),
    ((40, 60, 80), 0.2): ((3.2, 2.1333, 1.7333), (3.2, 2.0, 1.683)),
    ((40, 60, 80), 2): ((1.92, 1.7333, 1.6), (1.92, 1.733, 1.6)),
    ((40, 60, 80), 5): ((0.8533, 0.8533, 0.8533), (0.853, 0.947, 1.02)),
}
# Table 4, storey-wise, by beta: the weight and X1 to X6.
STOREYWISE_DESIGNS = {
    0.2: (255_000, (100, 100, 300, 200, 500, 300)),
    2: (288_333.3, (166.7, 166.7, 366.7, 200, 500, 300)),
    5: (431_388.9, (550, 200, 516.7, 316.7, 661.1, 344.4)),
}
