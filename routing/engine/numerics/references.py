"""Passing a named tuple of arrays between compiled functions as one pointer.

Numba passes every word of it, which for the fleet search is some 300 words a call. That slows the calls, and makes
compiling several times longer.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target

    def field(self, name: str) -> Any:
        """A tuple within is referred to as well."""
        found = self.target[self.target.fields.index(name)]
        return _Reference(found) if isinstance(found, types.BaseNamedTuple) else found


@register_model(_Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:  # type: ignore[override]
        return reference.field(name) if name in reference.target.fields else None


@lower_getattr_generic(_Reference)
def _get_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    pointer = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    return pointer if isinstance(reference.field(name), _Reference) else _load(builder, pointer)


def _load(builder: Any, pointer: Any) -> Any:
    """Word by word, each marked as never changing, so that no write to an array makes it be read again."""
    kind = pointer.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(pointer)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    whole = ir.Constant(kind, ir.Undefined)
    for k in range(len(kind.elements)):
        whole = builder.insert_value(whole, _load(builder, cgutils.gep_inbounds(builder, pointer, 0, k)), k)
    return whole


def _refer_to(typing_context: Any, value: Any) -> Any:
    return _Reference(value)(value), lambda context, builder, _, values: cgutils.alloca_once_value(builder, values[0])


refer_to: Any = intrinsic(_refer_to)
"""Has the tuple's fields until the calling function returns. Only pass it on, to an `inner` function."""
