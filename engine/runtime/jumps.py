"""The exceptions that carry a jump out of a Python function."""


class Jump(BaseException):
    """A transfer of control. Not an Exception, so that no error handler stops it on its way."""


class Stop(Jump):
    """The jump that ends the render, and keeps the output so far."""


class Unwind(Jump):
    """The jump that leaves everything up to `target`: a label in a given frame, or a scope object."""

    def __init__(self, target: object, frame: object = None, value: object = None) -> None:
        self.target = target
        self.frame = frame
        self.value = value

    def arrive(self, target: object, frame: object = None) -> object:
        """The jump's value if it was bound for here. If not, it goes on."""
        if self.target is not target or self.frame is not frame:
            raise self
        return self.value


class NextIteration(Unwind):
    """The jump to the next iteration of a loop."""
