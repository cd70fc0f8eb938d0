"""One module for each kind of thing that is shown, giving its page and its JSON document.

Of ``report``, it imports the shared sections and words, and ``render`` only to draw a chart.
"""
