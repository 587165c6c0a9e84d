// Package rhpp is Rolling-Horizon Prioritized Planning, the backbone of
// RL-RH-PP (Zheng et al., 2026, section 4.2).
//
// An [Orderer] looks at an [Observation] and proposes K priority orders. The
// [Planner] plans the robots in each order, keeps the cheapest plan, and has a
// [Repairer] make its first steps safe. [Solver] joins the two into a mapf.Solver.
package rhpp
