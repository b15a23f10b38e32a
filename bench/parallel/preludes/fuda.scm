(define (microseconds) (quotient (* (current-jiffy) 1000000) (jiffies-per-second)))
(define (finished value) (touch value))
