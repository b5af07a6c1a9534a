"""These modules hold the worked examples' data. It is made up, unless it names a paper."""
