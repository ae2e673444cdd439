greeting: Moin
