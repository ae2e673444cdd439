class Shout:
    def loudly(self, text):
        return text.upper()


def setup(plugin):
    plugin.add_tool(name="shout", tool=Shout())
