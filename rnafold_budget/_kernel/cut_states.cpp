#include "cut_states.hpp"

#include <algorithm>
#include <stdexcept>

CutStates::CutStates(const Cut& cut, int count, Energy ceiling)
    : state(cut.group.size()), cut_(cut), ceiling_(ceiling) {
  if (cut.rows.empty()) throw std::logic_error("the cut is not filled");
  const Goal whole{int(cut.rows.size()) - 1, cut.rows.back().lowest + count, -1};
  room_ = ceiling - cut.value(whole.item, whole.balance);
  goals_.push_back(whole);
  if (room_ >= 0) open(0, room_);
}

bool CutStates::next() {
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    const Goal goal = goals_[frame.goal];
    const Choice choice = choices_[frame.choice++];
    if (choice.excess > frame.slack) {
      toggle(goal.item);
      frames_.pop_back();
      continue;
    }
    cut_.grammar.budget.spend(30);
    goals_.resize(frame.goals);
    int next = goal.next;
    for (Goal part : choice.parts)
      if (part.item != Grammar::NOTHING) {
        goals_.push_back({part.item, part.balance, next});
        next = int(goals_.size()) - 1;
      }
    const Energy slack = frame.slack - choice.excess;
    energy = ceiling_ - slack;
    if (next < 0) return true;
    open(next, slack);
  }
  return false;
}

void CutStates::open(int goal, Energy slack) {
  frames_.push_back({goal, choices_of(goals_[goal].item, goals_[goal].balance), goals_.size(), slack});
  toggle(goals_[goal].item);
}

void CutStates::toggle(int item) {
  if (const int pair = cut_.grammar.items[item].pair; pair >= 0) flip(state.data(), pair);
}

// Where the ways to derive an item begin. They are sorted by cost, and end with an impossible one.
std::size_t CutStates::choices_of(int item, int balance) {
  const Grammar& grammar = cut_.grammar;
  const Cut::Row& row = cut_.rows[item];
  const auto [entry, is_new] = known_.try_emplace(row.offset + (balance - row.lowest), choices_.size());
  if (!is_new) return entry->second;
  const int inner = balance - cut_.weight(item, cut_.group);
  const Energy best = cut_.value(item, balance);
  for (int r = grammar.items[item].first_rule; r < grammar.items[item].end_rule; ++r) {
    const auto [cost, left, right] = grammar.rules[r];
    const Cut::Row& part = cut_.rows[right];
    grammar.budget.spend(5 * part.length);
    for (int x = part.lowest; x < part.lowest + part.length; ++x)
      if (const Energy excess = cost + cut_.value(right, x) + cut_.value(left, inner - x) - best;
          excess <= room_)
        choices_.push_back({excess, {{right, x, 0}, {left, inner - x, 0}}});
  }
  std::stable_sort(choices_.begin() + std::ptrdiff_t(entry->second), choices_.end(),
                   [](const Choice& a, const Choice& b) { return a.excess < b.excess; });
  choices_.push_back({2 * UNREACHABLE, {}});
  return entry->second;
}
