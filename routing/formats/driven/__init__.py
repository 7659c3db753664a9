"""Files of driven legs, such as a telematics trip report. `reading.read_legs` is the way in."""
