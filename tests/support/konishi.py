"""The frames of Konishi, Shiraishi, Taniguchi and Furuta (1975): span 150, storeys of 100."""

import limitframe as lf


def konishi_frame(from_top, beta, wind=0.5):
    """`from_top` lists each storey's Mp from the roof down."""
    storeys = len(from_top)
    return lf.multi_storey([100] * storeys, [150], mp=from_top[::-1], point=beta * wind, wind=wind)


def konishi_sizes(design):
    """X1, X2, ...: each storey's beam, then its columns, from the roof down."""
    return [section.mp for section in design.sections.values()][::-1]
