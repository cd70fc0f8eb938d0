"""One module for each kind of thing that is shown, giving its page and its JSON document."""
