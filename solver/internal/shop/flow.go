package shop

// Stages is the scale on which an operation's place in its job is measured, and shares of Flow too.
const Stages = 256

// Flow tells how far work moves through the machines in a common direction.
type Flow struct {
	// Slope is each job's work on late machines less that on early ones, as in Palmer's slope index
	// (1965). Jobs with a high slope should go first. It is never more than the job's length.
	Slope []int64
	// Strength is the share of the variance of the operations' stages that their machines explain.
	Strength int64
}

// Flow measures the shop's flow.
func (s *Shop) Flow() Flow {
	mean, count, variance := make([]int64, s.Machines), make([]int64, s.Machines), int64(1)
	for j := range s.Jobs {
		route := s.Machine[s.First[j]:s.First[j+1]]
		for k, m := range route {
			stage := int64((2*k+1)*Stages/(2*len(route)) - Stages/2)
			mean[m] += stage
			count[m]++
			variance += stage * stage
		}
	}
	var explained int64
	for m := range mean {
		mean[m] /= max(count[m], 1)
		explained += count[m] * mean[m] * mean[m]
	}
	slope := make([]int64, s.Jobs)
	for op, m := range s.Machine {
		slope[s.Job[op]] += mean[m] * s.Duration[op]
	}
	for j := range slope {
		slope[j] /= Stages / 2
	}
	return Flow{slope, explained * Stages / variance}
}
