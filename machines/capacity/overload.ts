/**
 * The one definition of an overloaded round: its own requests need more than its budget, or what earlier rounds have
 * left unserved takes all of that budget. All three are in one unit. Meeting the budget exactly fits, whatever floating
 * point makes of it.
 */
export const isOverloaded = (need: number, budget: number, backlog = 0): boolean =>
  need > budget + Math.abs(budget) * 1e-12 || (backlog > 0 && backlog >= budget);
