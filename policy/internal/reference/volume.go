package reference

import "github.com/rlrhpp/rlrhpp/rhpp"

// A Voxel is a cell of the map at a time index.
type Voxel struct{ T, Row, Col int }

// A Volume has a vector for every voxel.
type Volume map[Voxel]Vector

// NewVolume returns a volume of zeros.
func NewVolume(obs *rhpp.Observation, steps, d int) Volume {
	x := Volume{}
	for t := range steps {
		for cell := range obs.Rows * obs.Cols {
			x[Voxel{t, cell / obs.Cols, cell % obs.Cols}] = make(Vector, d)
		}
	}
	return x
}

func voxelOf(obs *rhpp.Observation, t, robot int) Voxel {
	cell := int(obs.Paths[robot*obs.PathLength+t])
	return Voxel{t, cell / obs.Cols, cell % obs.Cols}
}

// Deposit adds each token to the voxel that its path passes.
func (x Volume) Deposit(h Tokens, obs *rhpp.Observation) {
	for t := range h {
		for robot, token := range h[t] {
			voxel := voxelOf(obs, t, robot)
			x[voxel] = plus(x[voxel], token)
		}
	}
}

// AlongPaths returns the vectors of the voxels that the paths pass.
func (x Volume) AlongPaths(obs *rhpp.Observation, steps int) Tokens {
	return tokens(steps, obs.Robots, func(t, robot int) Vector { return x[voxelOf(obs, t, robot)] })
}

// Convolution is the ReLU of a 3×3×3 convolution with zero padding, at every voxel.
func (w *Weights) Convolution(x Volume) Volume {
	d := len(x[Voxel{}])
	filter := w.affine(27*d, d)
	y := Volume{}
	for centre := range x {
		window := make(Vector, 27*d)
		for i := range 27 {
			copy(window[i*d:], x[Voxel{centre.T + i/9 - 1, centre.Row + i/3%3 - 1, centre.Col + i%3 - 1}])
		}
		y[centre] = relu(filter(window))
	}
	return y
}
