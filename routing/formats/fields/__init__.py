"""Each field of a customer and of a van, declared once. Readers, forms, the API, storage and exports follow."""
