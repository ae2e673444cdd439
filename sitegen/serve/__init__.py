"""The watcher, the development server and its error overlay."""
