#include "sieve.hpp"

#include <algorithm>

// Opens a frame with the moves that stay under the ceiling, the lowest on top.
bool Probe::enter(Energy energy) {
  const std::ptrdiff_t first = std::ssize(moves_);
  frames_.push_back({moves_.size(), energy});
  if (!landscape_.list_moves(state_.data(), end_.data(), energy, moves_, budget_)) return false;
  const auto too_high = [&](Move move) { return energy + move.change > ceiling_; };
  moves_.erase(std::remove_if(moves_.begin() + first, moves_.end(), too_high), moves_.end());
  std::sort(moves_.begin() + first, moves_.end(), std::greater<>());
  return true;
}

// A state is marked dead only after all its moves have failed, so a run may be cut off at any point.
void Probe::run(const Bits& state, Energy energy, Ticks ticks) {
  const Ticks pause = budget_.spent + ticks;
  state_ = state;
  moves_.clear();
  frames_.clear();
  order.clear();
  verdict = Verdict::dead;
  if (dead.find(state_.data()) >= 0) return;
  verdict = Verdict::unknown;
  if (!enter(energy)) return;
  while (state_ != end_) {
    if (budget_.spent > pause || dead.full()) return;
    budget_.spend(dead.ticks() + 20);
    if (moves_.size() == frames_.back().first_move) {
      dead.add(state_.data());
      frames_.pop_back();
      if (frames_.empty()) {
        verdict = Verdict::dead;
        return;
      }
    } else {
      const Move move = moves_.back();
      moves_.pop_back();
      flip(state_.data(), move.pair);
      order.push_back(move.pair);
      if (dead.find(state_.data()) < 0) {
        if (!enter(frames_.back().energy + move.change)) return;
        continue;
      }
    }
    flip(state_.data(), order.back());
    order.pop_back();
  }
  verdict = Verdict::reached;
}

Sieve::Sieve(const Cut& cut, int count, Energy ceiling, Ticks patience)
    : cut_(cut),
      patience_(patience),
      claim_(cut.grammar.budget),
      cut_states_(cut, count, ceiling),
      back_(cut.grammar.landscape, cut.grammar.origin, ceiling, cut.grammar.budget),
      ahead_(cut.grammar.landscape, cut.grammar.target, ceiling, cut.grammar.budget) {}

bool Sieve::advance(Ticks ticks) {
  Budget& budget = cut_.grammar.budget;
  for (const Ticks pause = budget.spent + ticks; budget.spent < pause && budget.lasts();) {
    if (!claim_.covers(cut_states_.bytes() + back_.dead.bytes() + ahead_.dead.bytes())) break;
    if (!cut_states_.next()) break;
    ++states;
    if (!has_lower_twin() && survives()) return true;
  }
  return false;
}

// Pruning rule: skip a state that a move outside the group lowers, if that move is never uphill on
// the way to its end. On any path through the state the move can be brought up to this point, so
// the twin that it leads to is on a path as low, with the same count. The twin is strictly lower,
// so a chain of twins ends at one that is examined.
bool Sieve::has_lower_twin() {
  const Landscape& landscape = cut_.grammar.landscape;
  const Word* state = cut_states_.state.data();
  for (const Bits* end : {&cut_.grammar.origin, &cut_.grammar.target})
    for (int w = 0; w < landscape.words; ++w)
      for (Word absent = (*end)[w] & ~state[w] & ~cut_.group[w]; absent; absent &= absent - 1) {
        const int pair = w * 64 + std::countr_zero(absent);
        cut_.grammar.budget.spend(2 + landscape.words);
        if (!landscape.can_flip(state, pair)) continue;
        cut_.grammar.budget.spend(2 * landscape.move_ticks);
        if (landscape.change(state, pair, cut_states_.energy) < 0 &&
            landscape.never_uphill(state, end->data(), pair))
          return true;
      }
  return false;
}

// The two sides take turns with growing allowances, since either may be the cheap one.
bool Sieve::survives() {
  back_.verdict = ahead_.verdict = Probe::Verdict::unknown;
  for (Ticks ticks = 2000; ticks <= patience_; ticks *= 4)
    for (Probe* probe : {&back_, &ahead_}) {
      if (probe->verdict == Probe::Verdict::unknown) probe->run(state(), cut_states_.energy, ticks);
      if (probe->verdict == Probe::Verdict::dead) return false;
    }
  return true;
}

std::optional<Order> Sieve::way(bool ahead) const {
  const Probe& probe = ahead ? ahead_ : back_;
  if (probe.verdict != Probe::Verdict::reached) return {};
  return probe.order;
}

void Sieve::rule_out(bool ahead) {
  StateSet& dead = (ahead ? ahead_ : back_).dead;
  if (dead.find(state().data()) < 0) dead.add(state().data());
}
