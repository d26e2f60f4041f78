hand_over: {}
