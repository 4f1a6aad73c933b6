"""The frontier method of Kholilurrohman and Minato (2014), for undirected multigraphs."""
