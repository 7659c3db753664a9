"""Finding a written address among a book's streets, houses and landmarks."""
