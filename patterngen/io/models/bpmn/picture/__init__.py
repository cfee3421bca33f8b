"""A net as a BPMN diagram to draw or to write: the uploaded one, or one made of its transitions."""

from functools import lru_cache

from patterngen.io.models.bpmn.origin import DiagramOrigin, origin_of
from patterngen.io.models.bpmn.picture.from_file import own_picture
from patterngen.io.models.bpmn.picture.from_net import made_picture
from patterngen.io.models.bpmn.picture.shapes import Connector, Picture, Shape
from patterngen.net import Net

__all__ = ["Connector", "Picture", "Shape", "picture_of"]


def picture_of(net: Net) -> Picture:
    """Raises `InputError`, with the reason, for a net that no diagram stands for."""
    return _picture(net, origin_of(net))


@lru_cache(maxsize=64)
def _picture(net: Net, origin: DiagramOrigin | None) -> Picture:
    return (origin and own_picture(origin, net)) or made_picture(net)
