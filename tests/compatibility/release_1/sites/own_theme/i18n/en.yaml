greeting: Ahoy
