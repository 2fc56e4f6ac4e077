"""The parts that planned work and failures will take, and the stock that covers them."""
