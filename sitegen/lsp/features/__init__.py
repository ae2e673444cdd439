"""One module for each thing that an editor asks for, such as completion or a rename."""
