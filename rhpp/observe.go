package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// Observe fills obs with as much of a problem as obs.View selects. It writes
// into the slices of obs where they are long enough.
func (pl *Planner) Observe(p *mapf.Problem, obs *Observation) {
	pl.adopt(p)
	robots, pathLength := len(p.Routes), obs.PathLength
	obs.Robots = robots
	obs.Rows, obs.Cols = p.Grid.Rows(), p.Grid.Cols()
	obs.Lengths = resize(obs.Lengths, robots)
	obs.Paths = resize(obs.Paths, robots*pathLength)
	obs.Values = resize(obs.Values, robots*obs.FeatureWidth())
	for i := range p.Routes {
		obs.Lengths[i] = int32(p.Routes[i].Length())
		if pathLength > 0 {
			fillPath(obs.Paths[i*pathLength:(i+1)*pathLength], &p.Routes[i], p.Guide)
		}
	}
	if obs.Features {
		pl.forecast.update(p, &pl.memory)
		pl.observer.features(p, pl.forecast.paths, &pl.memory, obs)
	}
}

// fillPath fills a row with the cheapest path of a route, cut off or padded with its last cell.
func fillPath(row []mapf.Cell, route *mapf.Route, guide *mapf.Guide) {
	path := guide.Extend(route, row[:0], len(row)-1)
	for t := len(path); t < len(row); t++ {
		row[t] = row[t-1]
	}
}
