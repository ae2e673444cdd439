"""Java's values on Python's: how they print, compare and format, and the methods that templates call.

Start at `methods`, which finds the method that a template calls.

- Calling: `methods`, `signatures`, `arguments` and `failures`
- Any value: `printing` and `equality`
- Text: `strings`, `string_format`, `characters`, `charsets`, `utf16`, `regex` and `regex_syntax`
- Numbers: `numbers`, `decimals` and `number_format`
- Dates: `dates`, `date_methods`, `date_parsing`, `date_patterns` and `locales`
- Collections: `lists`, `maps` and `collections`
"""
