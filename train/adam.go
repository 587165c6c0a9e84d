package train

import (
	"errors"
	"math"

	"github.com/rlrhpp/rlrhpp/policy"
)

// The constants of Kingma and Ba.
const (
	beta1   = 0.9
	beta2   = 0.999
	epsilon = 1e-8
)

// rates are the learning rates of a network's weights.
type rates struct {
	cells, others float64
	cellWeights   int // those of the cell embedding, which come first
}

// ratesAt returns the learning rates in a pass over the rollout of an iteration, both counted from 0.
func (c Config) ratesAt(iteration, pass int) rates {
	earlierPasses := iteration*c.Reuse + pass
	rate := c.LearningRate * math.Pow(c.Decay, float64(earlierPasses))
	r := rates{cells: rate * c.CellRate, others: rate}
	if c.Input == policy.Cells {
		r.cellWeights = c.Rows * c.Cols * c.Dim
	}
	return r
}

func (r rates) of(weight int) float64 {
	if weight < r.cellWeights {
		return r.cells
	}
	return r.others
}

// adamStep moves weights against grad, first scaled down to maxNorm if it is
// longer. It returns the norm that grad had, and changes nothing if that is not finite.
func adamStep(adam *policy.Adam, weights, grad []float32, rate rates, maxNorm float64) (float64, error) {
	norm := euclideanNorm(grad)
	if !finite(norm) {
		return norm, errors.New("the gradient is not finite")
	}
	shrink := maxNorm / max(norm, maxNorm)

	if len(adam.M) == 0 {
		adam.M = make([]float32, len(weights))
		adam.V = make([]float32, len(weights))
	}
	adam.Steps++
	// The moments start at zero, which these factors make up for.
	unbiasM := 1 / (1 - math.Pow(beta1, float64(adam.Steps)))
	unbiasV := 1 / (1 - math.Pow(beta2, float64(adam.Steps)))
	for i := range weights {
		g := shrink * float64(grad[i])
		m := beta1*float64(adam.M[i]) + (1-beta1)*g
		v := beta2*float64(adam.V[i]) + (1-beta2)*g*g
		adam.M[i], adam.V[i] = float32(m), float32(v)
		weights[i] -= float32(rate.of(i) * m * unbiasM / (math.Sqrt(v*unbiasV) + epsilon))
	}
	return norm, nil
}

func euclideanNorm(vector []float32) float64 {
	squares := 0.0
	for _, x := range vector {
		squares += float64(x) * float64(x)
	}
	return math.Sqrt(squares)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
