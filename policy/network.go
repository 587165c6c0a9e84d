package policy

import "github.com/rlrhpp/rlrhpp/policy/internal/nn"

// The order in which this file adds layers is the order of their weights in a
// checkpoint, so it must not change.

// encoder adds the encoder of section 4.4.1, and returns the robots' embeddings.
// These are the tokens of time index 0, and what cannot reach them is not computed.
func (a Architecture) encoder(n *nn.Network) *nn.Node {
	steps := a.PathLength
	if !a.Temporal {
		steps = 1
	}
	var h *nn.Node
	if a.Input == Cells {
		h = n.CellEmbedding(a.Rows*a.Cols, steps, a.Dim) // Eq. 3
	} else {
		h = n.FeatureEmbedding(a.RobotFeatures, a.StepFeatures, steps, a.Dim)
	}
	if a.Convolution {
		return a.convolutionalLayers(n, h)
	}
	for layer := 1; layer <= a.Layers; layer++ {
		h = n.Norm(h) // Eq. 4
		if a.Temporal {
			h = n.Temporal(h, a.Heads, layer == a.Layers) // Eq. 5 to 8
		} else {
			h = n.FeedForward(h)
		}
		h = n.FeedForward(n.Norm(h))

		h = n.Norm(h) // Eq. 9
		switch {
		case !a.Spatial:
			h = n.FeedForward(h)
		case a.Neighbours > 0:
			h = n.Local(h, a.Heads, a.Neighbours)
		default:
			h = n.Spatial(h, a.Heads) // Eq. 10 and 11
		}
		h = n.FeedForward(n.Norm(h))
	}
	return h
}

// convolutionalLayers adds the layers of Yan and Wu (section 5.6.3). Paths meet in
// a volume of space and time, where a convolution alternates with attention along each path.
func (a Architecture) convolutionalLayers(n *nn.Network, h *nn.Node) *nn.Node {
	var volume *nn.Volume
	for layer := 1; layer <= a.Layers; layer++ {
		volume = n.Deposit(h, a.PathLength, volume)
		volume = n.Convolution(volume, a.Layers-layer)
		h = n.Temporal(n.Norm(n.AlongPaths(volume)), a.Heads, layer == a.Layers)
		h = n.FeedForward(n.Norm(h))
	}
	return h
}

// actorNetwork is the encoder and the decoder of section 4.4.2.
type actorNetwork struct {
	nn.Network
	scores, samples *nn.Node
}

func newActorNetwork(a Architecture) *actorNetwork {
	n := new(actorNetwork)
	robots := a.encoder(&n.Network)
	kv := n.Linear(robots, 2*a.Dim, 1) // Eq. 12
	keys := n.Linear(robots, a.Dim, 1)
	// Projecting the N keys gives the same logits as projecting the K×N glimpses.
	// The projection starts small, so that the first orders are nearly uniform.
	keys = n.Linear(keys, a.Dim, 0.02)
	queries := n.Queries(robots) // Eq. 13
	var shortcut *nn.Node
	if a.Shortcut {
		shortcut = n.Shortcut(robots, a.RobotFeatures)
	}
	n.scores = n.Pointer(n.Glimpse(queries, kv, a.Heads), keys, shortcut) // Eq. 14 to 16
	n.samples = n.Sampler(queries, kv, keys, shortcut, a.Heads)           // Eq. 17
	return n
}

// criticNetwork is the encoder and the value decoder of section 4.4.3.
type criticNetwork struct {
	nn.Network
	value *nn.Node
}

func newCriticNetwork(a Architecture) *criticNetwork {
	n := new(criticNetwork)
	kv := n.Linear(a.encoder(&n.Network), 2*a.Dim, 1)
	n.value = n.ValueHead(n.Pool(kv, a.Heads))
	return n
}
