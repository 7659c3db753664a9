"""The product, plus jobs that misbehave on request and two routes to submit and read them."""
