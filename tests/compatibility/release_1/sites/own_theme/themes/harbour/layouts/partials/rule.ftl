<div><@super/></div>
