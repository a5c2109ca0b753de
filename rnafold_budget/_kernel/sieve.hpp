// The exact search from a cut outwards. Every path passes through the cut, and its states lie so
// close under the ceiling that most are walled in, within a few moves, on one side or the other.
#pragma once

#include <optional>

#include "cut_states.hpp"
#include "state_set.hpp"

// Depth-first search for one end under a ceiling, which remembers the states that cannot reach it.
class Probe {
 public:
  enum class Verdict { unknown, dead, reached };

  Probe(const Landscape& landscape, const Bits& end, Energy ceiling, Budget& budget)
      : dead(landscape.words), landscape_(landscape), end_(end), ceiling_(ceiling), budget_(budget) {}

  void run(const Bits& state, Energy energy, Ticks ticks);

  StateSet dead;
  Verdict verdict = Verdict::unknown;
  Order order;  // to the end, if it was reached

 private:
  struct Frame {
    std::size_t first_move;
    Energy energy;
  };

  bool enter(Energy energy);

  const Landscape& landscape_;
  const Bits& end_;
  const Energy ceiling_;
  Budget& budget_;
  Bits state_;
  std::vector<Move> moves_;
  std::vector<Frame> frames_;
};

class Sieve {
 public:
  // The cut must keep its group. `patience` is the most work for one state and one side.
  Sieve(const Cut& cut, int count, Energy ceiling, Ticks patience);

  // Works for about `ticks`. Returns true at a survivor: a state that it could not rule out.
  bool advance(Ticks ticks);
  // Whether no state is left. If none survived, no path stays under the ceiling.
  bool finished() const { return cut_states_.finished(); }

  const Bits& state() const { return cut_states_.state; }
  // The moves from the survivor to one end, if the probe got there.
  std::optional<Order> way(bool ahead) const;
  // Notes that the survivor cannot reach that end.
  void rule_out(bool ahead);

  std::size_t states = 0;

 private:
  bool has_lower_twin();
  bool survives();

  const Cut& cut_;
  const Ticks patience_;
  Claim claim_;
  CutStates cut_states_;
  Probe back_, ahead_;
};
