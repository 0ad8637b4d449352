"""Teaching, labelling, distilling and quantizing a network, for any bundle's `Recipe`."""
