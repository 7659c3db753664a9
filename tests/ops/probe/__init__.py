"""The product, plus jobs that misbehave on request and routes to submit and read them."""
