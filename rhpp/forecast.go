package rhpp

import (
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// forecastDepth returns the steps of a forecast. Looking further gains nothing.
func forecastDepth(p *mapf.Problem) int {
	if p.Guide != nil {
		return min(p.Window, 48)
	}
	return min(p.Window, 20) // where it only breaks ties
}

// forecast is where the robots are expected to go, before any is planned: along
// the rest of their last plan, and then by the cheapest way.
type forecast struct {
	paths   []mapf.Path
	traffic *search.Traffic
	depth   int
	starts  search.Starts // where they are sure to be
}

func (f *forecast) update(p *mapf.Problem, memory *Memory) {
	f.starts.Update(p)
	f.traffic.Clear()
	f.paths = resize(f.paths, len(p.Routes))
	for i := range p.Routes {
		planned := append(f.paths[i][:0], memory.ahead(i, p)...)
		f.paths[i] = p.Guide.Extend(&p.Routes[i], planned, f.depth)
		if p.Guide != nil && p.Routes[i].Idle {
			// It gives way. With a soft cost on it, others would wait for ever for its path to end.
			f.paths[i] = f.paths[i][:1]
		}
		f.traffic.Add(f.paths[i])
	}
}
