import signal
import time

import pytest

from sitegen.cli.watch import until_interrupted


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_arrives_in_a_finalizer_still_ends_the_command(number):
    class Signalling:
        def __del__(self):
            signal.raise_signal(number)

    # A shell's background job inherits an ignored SIGINT.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    has_run_on = False
    try:
        with until_interrupted():
            Signalling()
            for _ in range(500):
                time.sleep(0.01)
            has_run_on = True
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert not has_run_on
