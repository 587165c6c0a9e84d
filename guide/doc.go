// Package guide makes the costs of a mapf.Guide, which tell robots where to drive.
//
// [Lanes] needs only the map. [Assign] finds the [Flows] that a [Demand] causes; a hand
// rule ([Flows.Costs]) or a learned [Model] turns those into costs. docs/guides.md has the methods.
package guide
