package nn

import (
	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// A program is the ops of a Gorgonia graph, each after those that it needs.
//
// It stands in for Gorgonia's tape machine, which locks a thread and starts a
// goroutine for every pass. Those hand-overs leave cores idle for a fifth of a
// training update, and put a panic out of the caller's reach.
type program []instruction

type instruction struct {
	op     gorgonia.Op
	inputs []gorgonia.Value
	result gorgonia.Value
}

// newProgram returns the program that computes some nodes.
func newProgram(g *gorgonia.ExprGraph, wanted gorgonia.Nodes) program {
	var p program
	values := map[*gorgonia.Node]gorgonia.Value{}
	var visit func(n *gorgonia.Node) gorgonia.Value
	visit = func(n *gorgonia.Node) gorgonia.Value {
		if n.Op() == nil {
			return n.Value() // weights
		}
		if values[n] == nil {
			step := instruction{op: n.Op(), result: resultOf(n)}
			inputs := g.From(n.ID())
			for inputs.Next() {
				step.inputs = append(step.inputs, visit(inputs.Node().(*gorgonia.Node)))
			}
			p = append(p, step)
			values[n] = step.result
		}
		return values[n]
	}
	for _, n := range wanted {
		visit(n)
	}
	return p
}

// resultOf returns the tensor that will hold a node's value.
func resultOf(n *gorgonia.Node) gorgonia.Value {
	if own, ok := n.Op().(interface{ output() *tensor.Dense }); ok {
		return own.output()
	}
	return newTensor(make([]float32, n.Shape().TotalSize()))
}

func (p program) run() (err error) {
	for _, step := range p {
		// Gorgonia's own ops, which sum gradients, need to be told where to write.
		if stock, ok := step.op.(gorgonia.UsePreallocDoer); ok {
			_, err = stock.UsePreallocDo(step.result, step.inputs...)
		} else {
			_, err = step.op.Do(step.inputs...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
