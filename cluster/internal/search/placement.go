package search

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/store"
)

// Copies is how many nodes keep a segment in their caches.
const Copies = 2

// rendezvous returns the nodes in the order of rendezvous hashing for the segment with that key.
// A node that joins or leaves does not change the order of the others.
func rendezvous(key string, nodes []bus.Node) []bus.Node {
	type weighed struct {
		bus.Node
		weight uint64
	}
	all := make([]weighed, len(nodes))
	for i, node := range nodes {
		sum := sha256.Sum256([]byte(key + " " + node.ID))
		all[i] = weighed{node, binary.BigEndian.Uint64(sum[:])}
	}
	slices.SortFunc(all, func(a, b weighed) int { return cmp.Compare(b.weight, a.weight) })
	owners := make([]bus.Node, len(all))
	for i := range all {
		owners[i] = all[i].Node
	}
	return owners
}

// Place returns for each segment the IDs of the nodes, in the order in which they are
// asked. Of the two that keep it, the one with less to search comes first: hashing
// alone shares a few segments out unevenly.
func Place(segments []store.SegmentInfo, nodes []bus.Node) [][]string {
	places, largestFirst := make([][]string, len(segments)), make([]int, len(segments))
	for i, info := range segments {
		largestFirst[i] = i
		for _, node := range rendezvous(ledger.Key(info), nodes) {
			places[i] = append(places[i], node.ID)
		}
	}
	if len(nodes) < Copies {
		return places
	}
	slices.SortStableFunc(largestFirst, func(a, b int) int { return cmp.Compare(segments[b].Size, segments[a].Size) })
	load := make(map[string]int64)
	for _, i := range largestFirst {
		keepers := places[i][:Copies]
		slices.SortStableFunc(keepers, func(a, b string) int { return cmp.Compare(load[a], load[b]) })
		load[keepers[0]] += segments[i].Size
	}
	return places
}

// placement is Place for one commit, worked out again only when the nodes change.
type placement struct {
	nodes  []bus.Node
	places [][]string
}

func (p *placement) of(segments []store.SegmentInfo, nodes []bus.Node) [][]string {
	if p.places == nil || !slices.EqualFunc(p.nodes, nodes, func(a, b bus.Node) bool { return a.ID == b.ID }) {
		p.nodes, p.places = nodes, Place(segments, nodes)
	}
	return p.places
}
