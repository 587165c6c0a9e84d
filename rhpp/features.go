package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

type observer struct{}

func (o *observer) features(p *mapf.Problem, _ *Planner, obs *Observation) {
	for i := range p.Routes {
		obs.Values[i*obs.FeatureWidth()] = float32(obs.Lengths[i]) / 32
	}
}
