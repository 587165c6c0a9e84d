package rhcr

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/occupancy"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// shortest is the search of LRA*, which resolves nothing.
type shortest struct{ index occupancy.Index }

// Search returns shortest paths, which are a solution only by luck.
func (s *shortest) Search(p *mapf.Problem, _ *mapf.Meter) ([]mapf.Path, bool) {
	paths := directPaths(p)
	s.index.Reset(p.Grid.Size(), p.Window)
	for i, path := range paths {
		for range s.index.Conflicts(path, p.Routes[i].Stay) {
			return paths, false
		}
		s.index.Add(int32(i), path, p.Routes[i].Stay)
	}
	return paths, true
}

// directPaths returns the paths that the robots would take if each were alone.
func directPaths(p *mapf.Problem) []mapf.Path {
	paths := make([]mapf.Path, len(p.Routes))
	for i := range paths {
		paths[i] = p.Guide.Extend(&p.Routes[i], nil, p.Window)
	}
	return paths
}
