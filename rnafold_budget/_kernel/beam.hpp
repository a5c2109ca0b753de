// A quick guess at a low path.
#pragma once

#include <optional>

#include "landscape.hpp"

// Keeps the `width` lowest states at each distance. Returns nothing if the budget runs out.
std::optional<Order> beam(const Landscape& landscape, const Bits& origin, const Bits& target, int width,
                          Budget& budget);
