#include "sieve.hpp"

Sieve::Sieve(const Cut& cut, int count, Probes& probes, Ticks patience)
    : cut_(cut),
      probes_(probes),
      patience_(patience),
      claim_(cut.grammar.budget),
      cut_states_(cut, count, probes.ceiling),
      twins_(cut, probes.ends) {}

bool Sieve::advance(Ticks ticks) {
  Budget& budget = cut_.grammar.budget;
  for (const Ticks pause = budget.spent + ticks; budget.spent < pause && budget.lasts();) {
    if (!claim_.covers(cut_states_.bytes()) || !cut_states_.next()) break;
    if (const auto horizon = twins_.horizon(state()))
      cut_states_.skip_from(*horizon);
    else if (probes_.survives(state(), cut_states_.energy, patience_))
      return true;
  }
  return false;
}
