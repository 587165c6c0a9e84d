package bridge

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guideSet is the guides of a batch. Each has tables, which count against the server's memory.
type guideSet struct {
	all      []*mapf.Guide
	names    map[*mapf.Guide]string
	byMethod map[string]*mapf.Guide // these stay, used or not
}

func newGuideSet() guideSet {
	return guideSet{names: map[*mapf.Guide]string{}, byMethod: map[string]*mapf.Guide{}}
}

// name returns that of a guide in the set, or of nil.
func (s guideSet) name(g *mapf.Guide) string { return cmp.Or(s.names[g], guide.None) }

// holdGuide adds a guide to the batch's, unless it is nil or among them, or memory is short.
func (b *batch) holdGuide(guide *mapf.Guide, name string) error {
	set := &b.guides
	if _, held := set.names[guide]; held || guide == nil {
		return nil
	}
	if err := b.reserve(len(set.all) + 1); err != nil {
		return err
	}
	set.all = append(set.all, guide)
	set.names[guide] = name
	if isMethod(name) {
		set.byMethod[name] = guide
	}
	return nil
}

// dropUnusedGuides frees the guides that no environment has and no method made, and gives back their memory.
func (b *batch) dropUnusedGuides() {
	set := &b.guides
	kept := map[*mapf.Guide]string{}
	for name, guide := range set.byMethod {
		kept[guide] = name
	}
	for _, e := range b.pool.Envs {
		if guide := e.Guide(); guide != nil {
			kept[guide] = set.names[guide]
		}
	}
	set.names = kept
	set.all = slices.DeleteFunc(set.all, func(guide *mapf.Guide) bool { return kept[guide] == "" })
	_ = b.reserve(len(set.all)) // it is no more than before
}
