"""People's own labels: seven public sets of spans, learned from few sentences and from all."""
