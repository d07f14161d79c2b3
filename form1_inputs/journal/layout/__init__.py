"""How an export is to be read, as its header and first rows show. Start at `detection`."""
