"""The loops that run once for each state, in C++. Private: `landscape` drives them."""
