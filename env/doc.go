// Package env simulates a warehouse.
//
// A [Simulator] poses one mapf.Problem after another to any solver, and executes
// the plans that it gets, checking every step; [Simulator.Play] is that loop.
//
// An [Env] joins a simulator to the RH-PP backbone, which makes it the
// reinforcement-learning environment of RL-RH-PP (section 4.3.1): its actions are
// priority orders. A [Pool] steps many environments at once.
package env
