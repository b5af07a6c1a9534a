"""These optimisers and root finders know nothing of spares."""
