package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// Observe fills obs with as much of a problem as obs.View selects. It writes
// into the slices of obs where they are long enough.
func (pl *Planner) Observe(p *mapf.Problem, obs *Observation) {
	pl.adopt(p)
	n, r := len(p.Routes), obs.PathLength
	obs.Robots, obs.Rows, obs.Cols = n, p.Grid.Rows(), p.Grid.Cols()
	obs.Lengths, obs.Paths, obs.Values = resize(obs.Lengths, n), resize(obs.Paths, n*r), resize(obs.Values, n*obs.FeatureWidth())
	for i := range p.Routes {
		obs.Lengths[i] = int32(p.Routes[i].Length())
		if r > 0 {
			row := obs.Paths[i*r : (i+1)*r]
			for t := len(p.Routes[i].Extend(row[:0], r-1)); t < r; t++ {
				row[t] = row[t-1]
			}
		}
	}
	if obs.Features {
		pl.forecast.update(p, &pl.memory)
		pl.observer.features(p, pl.forecast.paths, &pl.memory, obs)
	}
}
