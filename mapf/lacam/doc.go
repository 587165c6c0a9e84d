// Package lacam is LaCAM* (Okumura, 2023): a complete search over configurations,
// the places of all robots at once.
//
// It goes depth first, and makes the successors of a configuration one at a time,
// each by a PIBT step. Whenever it comes back to a configuration it fixes the moves
// of more robots beforehand, so in the end it has tried every successor. It finds a
// plan quickly if PIBT nearly does, and with enough work and memory it finds the
// cheapest plan, or proves that there is none.
//
// The cost of a plan is the sum of the times at which the robots finish. That is not
// the paper's sum of loss, under which waiting on the goal is free even for a robot
// that leaves again. So a configuration here also says which robots have finished. A
// robot on its goal may either wait, which costs a step, or park for good.
package lacam
