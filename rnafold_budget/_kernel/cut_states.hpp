// The states of a cut, one at a time.
#pragma once

#include <unordered_map>

#include "cuts.hpp"

// Backtracks through a filled table in the manner of Wuchty et al. (1999). The slack is what the
// choices so far leave of the room under the ceiling, so every branch ends in a state.
class CutStates {
 public:
  CutStates(const Cut& cut, int count, Energy ceiling);

  // Moves to the next state with this count and an energy up to the ceiling, if there is one.
  bool next();
  bool finished() const { return frames_.empty(); }
  std::size_t bytes() const { return 2 * sizeof(Choice) * choices_.capacity() + 48 * known_.size(); }

  Bits state;
  Energy energy = 0;

 private:
  struct Goal {
    int item, balance, next;  // a linked list of what is still to derive
  };
  struct Choice {
    Energy excess;
    Goal parts[2];
  };
  struct Frame {
    int goal;
    std::size_t choice, goals;
    Energy slack;
  };

  void open(int goal, Energy slack);
  void toggle(int item);
  std::size_t choices_of(int item, int balance);

  const Cut& cut_;
  const Energy ceiling_;
  Energy room_;
  std::vector<Goal> goals_;
  std::vector<Frame> frames_;
  std::vector<Choice> choices_;
  std::unordered_map<std::size_t, std::size_t> known_;
};
