Rain on the terrace
the kettle answers
