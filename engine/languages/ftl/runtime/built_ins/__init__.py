"""Every built-in that is a function of its operand and arguments, by name."""

from engine.languages.ftl.runtime.built_ins import (
    conversions,
    escapes,
    inspection,
    sequences,
    strings,
    truncation,
)

BUILT_INS = {
    name: built_in
    for module in (conversions, escapes, inspection, sequences, strings, truncation)
    for name, built_in in module.BUILT_INS.items()
}
