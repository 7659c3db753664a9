def test_blocks_says_whether_a_barrier_stops_every_van():
    from routing.traffic.roads.tags import blocks

    assert blocks({"barrier": "bollard"})
    assert not blocks({"barrier": "gate"}) and not blocks({"barrier": "bollard", "access": "delivery"})
