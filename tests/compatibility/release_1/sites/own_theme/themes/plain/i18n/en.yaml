greeting: Hello
farewell: Goodbye
