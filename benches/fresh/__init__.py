"""wasteloc against HiGHS on seeded regions that neither has met."""
