// Package guide makes the costs of a mapf.Guide, which tell robots where to drive.
//
// [Lanes] needs only the map. [Assign] finds the [Flows] that a [Demand] causes; a hand
// rule ([Flows.Costs]) or a learned [Model] turns those into costs. docs/guides.md has the methods.
// A [File] stores the costs, and an RHCR .grid can be read as one.
package guide
